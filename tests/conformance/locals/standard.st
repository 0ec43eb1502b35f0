\ Locals in the notation of Forth-2012. The values are those of the standard's tests.
\ not gforth: version 0.7.3 lacks it
: none {: :} 1 ;
: comment-only {: -- anything here :} 2 ;
: ordered {: a b -- x :} a b ;
: spare {: a | b c :} a 1+ to b b 1+ to c c b a ;
: only-spare {: | a :} 9 to a a ;
: many {: a b c d e f g h i j k l m n o p :} p o n m l k j i h g f e d c b a ;
: like-numbers {: dead beef :} [ hex ] beef dead [ decimal ] ;
none . comment-only . 1 2 ordered . .  \ expect: 1 2 2 1
5 spare . . . only-spare .  \ expect: 5 6 7 9
1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 many . . . clearstack  \ expect: 1 2 3
1 2 like-numbers . .  \ expect: 1 2
