\ Corners of the standard that its own test cases go into.
: find? bl word find nip . ;
123 constant early immediate  : uses-early early literal ;
7 value eager immediate  : uses-eager eager literal ;
: becomes-immediate create , does> @ 2 + immediate ;
: gives-pair does> 2@ ;
: twice-changed create does> 1 + does> 2 + ;
: unstructured dup 0> if 9 swap begin 1+ dup 3 > if exit then repeat ;
: mix-up 2 cs-roll ; immediate
: crossing if 1 rot rot if 2 swap if 3 mix-up then 4 then 5 then 6 ;
: inner s" 3 no-such-word 4" evaluate ;
: outer s" 1 inner 2" evaluate ;
variable scans
: rescan? -1 scans +! scans @ if 0 >in ! then ;
uses-early . uses-eager .  \ expect: 123 7
222 becomes-immediate late find? late late . find? late  \ expect: -1 224 1
create pair 3 , 4 , gives-pair pair . .  \ expect: 3 4
twice-changed shifty shifty here - . shifty here - .  \ expect: 1 2
6 7 ' outer catch . . .  \ expect: -13 7 6
2 scans !
345 rescan?
. .  \ expect: 345 345
14145 8115 ?dup 0= 34 and >in +! tuck mod 11 >in ! unread
.  \ expect: 15
( touching)1234 . char | parse 56|evaluate .  \ expect: 1234 56
0 [if] 1 \ [then] 2 .
[else] 3 [then] 4 .  \ expect: 2 4
: done ;
-6 unstructured . 1 unstructured . .  \ expect: -6 4 9
-1 -1 -1 crossing . . . . . . 0 0 0 crossing . . . . .  \ expect: 6 5 4 3 2 1 6 5 4 0 0
