\ Recognizers of the program's own. A recognizer takes a word of the source, and gives a translation: some
\ items, under a translation token that says what to do with them.

\ The translation of a text that is not recognized.
0 constant translate-none

\ The translation token of a name token.
1 constant translate-name

\ The translation token of a local.
2 constant translate-local

\ The translation token of a cell.
3 constant translate-cell

\ The translation token of a double.
4 constant translate-dcell

\ The translation token of a float.
5 constant translate-float

\ The translation token of a string.
6 constant translate-string

\ The translation token of the first word of a string in quotes, whose rest is still to be parsed.
7 constant scan-translate-string

\ The translation token of the name of an environment variable.
8 constant translate-env

\ The translation token of a number and an xt: 0 is `to` on its word, 1 `+to`, 2 `action-of` and 3 `is`.
9 constant translate-to

\ Defines a translation token, given what interprets, what compiles and what postpones its items.
: translate: ( xt1 xt2 xt3 "name" -- )  create rot , swap , , ;

\ Recognizes nothing.
: rec-none ( addr u -- translation )  2drop translate-none ;

\ Recognizes a visible local.
: rec-local ( addr u -- i*x translation )  rec-name dup translate-name = if rec-none then ;

\ Recognizes a name after two backquotes as its name token.
: rec-dtick ( addr u -- i*x translation )  2dup s" ``" string-prefix? if rec-tick else rec-none then ;

\ Tries the recognizers on a stack, from its top.
: (recognize) ( addr u stack -- i*x translation )
    $@ { addr u first bytes }
    bytes 0 ?do  addr u first bytes + i - cell - perform  ?dup if unloop exit then  cell +loop
    translate-none ;

\ Defines a recognizer that tries n others, from the one on top. Its data field is a stack of them.
: rec-sequence: ( xtn .. xt1 n "name" -- )  create here 0 , set-stack  does> (recognize) ;

\ The recognizers of a sequence.
: get-recs ( xt -- xtn .. xt1 n )  >body get-stack ;

\ Sets the recognizers of a sequence.
: set-recs ( xtn .. xt1 n xt -- )  >body set-stack ;

variable (rec-default)
    does> (recognize) ;
    ' rec-meta ' rec-env ' rec-body ' rec-tick ' rec-dtick ' rec-to ' rec-string ' rec-float ' rec-number
    ' rec-scope ' rec-name  11 ' (rec-default) set-recs [

\ The recognizer that the text interpreter uses. It is a deferred word, and starts as a sequence.
defer rec-forth
    ' (rec-default) is rec-forth [

\ Throws -13 if a translation is that of a text that is not recognized.
: ?rec-found ( translation -- translation )  dup 0= -13 and throw ;

\ Runs a recognizer, and keeps its translation only if a test, which leaves a flag on top of that, accepts it.
: rec-filter ( addr u test-xt rec-xt -- i*x translation )
    depth 4 - fdepth { xt: test xt: recognizer cells floats }
    recognizer test ?exit
    depth cells ?do drop loop  fdepth floats ?do fdrop loop  translate-none ;

\ The name token of a text that `rec-forth` takes for a word, or 0.
: rec-forth-nt? ( addr u -- nt | 0 )
    [: dup translate-name = ;] ['] rec-forth rec-filter  translate-name = 0= if 0 then ;
