\ Arrays of strings, and stacks.
\ not gforth: these words are newer than 0.7.3.
$[]variable names
4 stack: pile
2 stack constant other
: show ( addr u -- )  '[' emit type ']' emit space ;
: .pile ( -- )  pile get-stack dup . 0 ?do . loop ;
names $[]# . s" one" names $+[]! s" four" 3 names $[]! s" !" 0 names $[]+! names $[]# . names ' show $[]map  \ expect: 0 4 [one!] [] [] [four]
9 names $[]@ . . names $[]# . 3 names $[] $@ show  names $[].  names $[]free names ?  \ expect: 0 0 4 [four] one! four 0
1 pile >stack 2 pile >stack 0 pile >back .pile  pile stack> . pile back> . .pile  \ expect: 3 2 1 0 2 0 1 1
5 6 5 7 4 pile set-stack  9 5 pile +after .pile  5 pile -stack .pile  0 pile set-stack .pile  \ expect: 6 7 5 9 6 5 9 4 7 9 6 9 0
other ' stack> catch . drop other ' back> catch . drop  3 other >stack other stack> .  \ expect: -4 -4 3
