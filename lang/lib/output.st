\ Characters and the screen.

\ The space character.
32 constant bl

\ The character that `key` gives at the end of input.
4 constant #eof

\ The bell character.
7 constant #bell

\ The backspace character.
8 constant #bs

\ The tab character.
9 constant #tab

\ The line feed character.
10 constant #lf

\ The form feed character.
12 constant #ff

\ The carriage return character.
13 constant #cr

\ The escape character.
27 constant #esc

\ The delete character.
127 constant #del

\ The string that ends a line.
: newline ( -- addr u )  s\" \n" ;

\ Starts a new line.
: cr ( -- )  #lf emit ;

\ What `cr` does at first, once it is a deferred word.
: (cr) ( -- )  newline type ;

\ Does what `type` does until a program changes that.
: (type) ( addr u -- )  outfile-id write-file drop ;

\ The same for `emit`.
: (emit) ( char -- )  outfile-id emit-file drop ;

\ Writes a space.
: space ( -- )  bl emit ;

: (emits) ( n char -- )  swap 0 +do dup emit loop drop ;

\ Writes n spaces, or none if n is negative.
: spaces ( n -- )  bl (emits) ;

\ Writes n backspaces.
: backspaces ( n -- )  #bs (emits) ;

\ Rings the terminal's bell.
: bell ( -- )  #bell emit ;

\ Writes white space as wide as a string: its tabs, and a space for each other byte.
: typewhite ( addr u -- )  bounds ?do  i c@ #tab = if #tab else bl then emit  loop ;

\ True: output is always ready for a character.
: emit? ( -- flag )  true ;

\ Starts a control sequence for the terminal.
: esc[ ( -- )  #esc emit '[' emit ;

\ Moves the cursor. The top left corner is 0 0.
: at-xy ( column row -- )  esc[  1+ 0 dec.r ';' emit  1+ 0 dec.r 'H' emit ;

\ Clears the screen, and moves the cursor to the top left corner.
: page ( -- )  esc[ '2' emit 'J' emit  0 0 at-xy ;

\ The size of the terminal, or 24 by 80 if output goes elsewhere.
: form ( -- rows columns )  stdout (terminal)  dup 0= if 2drop 24 80 then ;

\ The height of the terminal.
: rows ( -- u )  form drop ;

\ The width of the terminal.
: cols ( -- u )  form nip ;

\ The file that `emit` and `type` write to.
: outfile-id ( -- fid )  -1 (redirect) ;

\ Runs an execution token with `emit` and `type` writing to a file.
: outfile-execute ( i*x xt fid -- j*x )  (redirect) >r catch r> (redirect) drop throw ;

\ What `abort"` does outside a definition.
: (abort") ( flag addr u -- )  rot if -2 (explain) -2 throw then 2drop ;

\ Sends what `emit` and `type` write to standard error from now on.
: >stderr ( -- )  stderr (redirect) drop ;
