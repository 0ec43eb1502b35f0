\ The clock, arguments, the environment and shell commands.
\ args: one two three
: in-range? 1+ within . ;
time&date 2020 9999 in-range? 1 12 in-range? 1 31 in-range? 0 23 in-range? 0 59 in-range? 0 60 in-range?  \ expect: -1 -1 -1 -1 -1 -1
utime 3 ms utime 2swap d- 3000. d>= . utime 1600000000000000. d> .  \ expect: -1 -1
cputime d+ d0> . form 0> . 0> . rows 0> . cols 0> .  \ expect: -1 -1 -1 -1 -1
argc ? 1 arg type space 3 arg type space 4 arg . . argv @ cell+ @ cstring>sstring type cr  \ expect: 4 one three 0 0 one
next-arg type space shift-args argc ? next-arg type space next-arg . . argc ?  \ expect: one 2 three 0 0 1
s" PATH" getenv nip 0> . s" NO_SUCH_VARIABLE" getenv . .  \ expect: -1 0 0
s" exit 3" system $? .  \ expect: 768
