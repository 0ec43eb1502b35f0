\ Loops that the text interpreter runs.
3 0 [do] [i] . [loop]  \ expect: 0 1 2
2 0 [do] 12 10 [do] [i] . [loop] [loop]  \ expect: 10 11 10 11
0 0 [?do] 1 . [loop] 2 1 [?do] [i] . [loop]  \ expect: 1
10 0 [do] [i] . 4 [+loop] 0 4 [do] [i] . -2 [+loop]  \ expect: 0 4 8 4 2 0
2 [for] [i] . [next]  \ expect: 2 1 0
3 [begin] dup . 1- dup 0= [until] drop  \ expect: 3 2 1
3 [begin] dup [while] dup . 1- [repeat] drop  \ expect: 3 2 1
: unrolled [ 3 0 ] [do] [i] . [loop] ;
unrolled  \ expect: 0 1 2
