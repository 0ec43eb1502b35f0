\ Strings that grow, and the words that take text apart.
\ not gforth: these words are newer than 0.7.3.
$variable text
: show ( addr u -- )  '[' emit type ']' emit space ;
: shown ( -- )  text $@ show ;
: grow ( -- )  text $free  5000 0 do  i 26 mod 'a' + text c$+!  loop ;
text $@ . . text $@len . s" abc" text $! shown  s" de" text $+! 'f' text c$+! text $. space  \ expect: 0 0 0 [abc] abcdef
s" XY" text 2 $ins shown  s" !" text 8 $ins shown  text 1 3 $del shown  2 text $!len shown  \ expect: [abXYcdef] [abXYcdef!] [acdef!] [ac]
s" 12" text 1 $over shown  s" z" text 5 $over shown  2 text $+!len 2 '-' fill shown  \ expect: [a12] [a12 z] [a12 z--]
text $@ 1 /string text $! shown  text $free text ?  text $init text $@len . text @ 0<> .  \ expect: [12 z--] 0 0 -1
grow text $@len . text $@ 4990 /string show  3 text $!len shown  100 $padding 108 >= .  \ expect: 5000 [yzabcdefgh] [abc] -1
s" a,b,,c" text $! text ',' ' show $iter  \ expect: [a] [b] [] [c]
s" k=v=w" '=' $split nosplit? . show show  s" k=" '=' $split nosplit? . show show  s" k" '=' $split nosplit? . show show  \ expect: 0 [v=w] [k] 0 [] [k] -1 [] [k]
s" abc" 5 safe/string show  s" abc" -1 safe/string show  s" abc" 1 safe/string show  \ expect: [] [abc] [bc]
s" abcdef" text $!  text $@ 2 delete shown  s" 12" text $@ insert shown  \ expect: [cdef ] [12cdef]
s" Hello" s" hE" capsstring-prefix? . s" h" s" hE" capsstring-prefix? .  \ expect: -1 0
s" one Two" s" tW" capssearch . show  s" one" s" x" capssearch . show  s" one" s" " capssearch . show  \ expect: -1 [Two] 0 [one] -1 [one]
s\" \xC3\xA9\xC3a\x80\xE2\x82" xc@+? . xc@+? invalid-char = . xc@+? . xc@+? . xc@+? . . drop  \ expect: 233 -1 97 65533 65533 0
s" a" s" x" replaces  s" %x%-%%-%y%" .substitute .  s" %x%b%x%" $substitute . show  s" 5%" $unescape show  \ expect: a-%-%y%1 2 [aba] [5%%]
\ The block moves while it is being read from.
s" abcdefghijklmno" text $!  text $@ text $+!  text $@ 20 /string text $+! shown  \ expect: [abcdefghijklmnoabcdefghijklmnofghijklmno]
