\ `environment?` tells the truth.
\ not gforth: the answers are this system's
: ask environment? . ;
s" no-such-query" ask s" " ask  \ expect: 0 0
s" /COUNTED-STRING" ask . s" address-unit-bits" ask . s" floored" ask . s" max-char" ask .  \ expect: -1 255 -1 8 -1 -1 -1 255
s" max-n" ask . s" max-u" ask u.  \ expect: -1 9223372036854775807 -1 18446744073709551615
s" max-d" ask d.  \ expect: -1 170141183460469231731687303715884105727
s" max-ud" ask ud.  \ expect: -1 340282366920938463463374607431768211455
s" max-float" ask fs.  \ expect: -1 1.79769313486232E308
s" /hold" ask 130 >= . s" /pad" ask 84 >= . s" #locals" ask 16 >= . s" wordlists" ask 8 >= .  \ expect: -1 -1 -1 -1 -1 -1 -1 -1
s" stack-cells" ask 0> . s" return-stack-cells" ask 0> . s" floating-stack" ask 0> .  \ expect: -1 -1 -1 -1 -1 -1
s" core" ask . s" floating-ext" ask . s" xchar-ext" ask . s" x:deferred" ask .  \ expect: -1 -1 -1 -1 -1 -1 -1 -1
s" block" ask . s" tools-ext" ask .  \ expect: -1 -1 -1 0
s" xchar-encoding" ask type space s" max-xchar" ask . s" xchar-maxmem" ask .  \ expect: -1 UTF-8 -1 1114111 -1 4
