\ `substitute` and its companions. The values are those of the standard's tests.
\ not gforth: version 0.7.3 lacks them
create buffer 48 allot
: show '[' emit type ']' emit space ;
: put buffer 48 substitute . show ;
s" wxyz" s" mac1" replaces  s" " s" empty" replaces
s" abc" put s" " put  \ expect: 0 [abc] 0 []
s" %mac1%" put s" a%MAC1%b%mac1%%empty%" put  \ expect: 1 [wxyz] 3 [awxyzbwxyz]
s" %%" put s" a%%%%b" put s" a%b" put s" %" put s" %no%mac1%" put  \ expect: 0 [%] 0 [a%%b] 0 [a%b] 0 [%] 0 [%no%mac1%]
s" %mac1%" s" mac2" replaces s" %mac2%" put  \ expect: 1 [%mac1%]
s" new" s" mac1" replaces s" %mac1%" put  \ expect: 1 [new]
s" abcd" buffer 4 substitute . show s" abcd" buffer 3 substitute . 2drop  \ expect: 0 [abcd] -78
buffer 4 buffer 48 substitute . 2drop  \ expect: -78
s" x" s" a%b" ' replaces catch . 2drop 2drop  \ expect: -79
s" a%b%%" pad unescape 2dup show put s" " pad unescape show  \ expect: [a%%b%%%%] 0 [a%b%%] []
