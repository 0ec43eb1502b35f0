\ Asking about words, and defining into other word lists.
\ not gforth: these words are newer than 0.7.3.
\ source only: it defines words between its results.
: a ; immediate  : b ; compile-only  : c ;
s" a" find-name immediate? . s" c" find-name immediate? . s" b" find-name compile-only? . s" c" find-name compile-only? .  \ expect: -1 0 -1 0
' c xt>name dup obsolete? . name>string type space  in-colon-def? . : d [ in-colon-def? . ] ;  \ expect: 0 c 0 -1
: early 1 . ; latestnt  : late ;  make-latest immediate  : user early ;  \ expect: 1
: twice 2* ; opt: drop postpone 2* ; latest name>string type space  :noname drop postpone 2* ; : double 2* ; set-optimizer
: both twice double ; 3 both .  \ expect: twice 12
5 value five  s" five" find-name create-from six 6 , latestxt execute .  ' five noname-from 7 , latestxt execute .  \ expect: 6 7
cs-wordlist constant list  list in-wordlist : One 1 ;  list in-wordlist variable two
list ' id. map-wordlist  s" one" list find-name-in . get-current forth-wordlist = .  \ expect: two One 0 -1
cs-vocabulary box  in box : lid 3 ;  in box : hinge ;  in box : liner ;  also box lid . previous  [defined] lid .  \ expect: 3 0
: list-box  also box mwords previous ;
list-box li
\ expect: lid liner
: until-arrow  s" ->" string-parse type space ;  until-arrow a-b>c-> 1 .  \ expect: a-b>c 1
forward later  : later ;  .unresolved  2 0 [do] int-[i] . [loop]  \ expect: 0 1
\\\
this is never read
