\ The types of locals that the newest gforth has.
\ not gforth: 0.7.3 has no `{:`, `xt:` or buffers

: byte {: c: z :}  z .  300 +to z  z .  511 to z  z . ;
300 byte  \ expect: 44 88 255

: deferred {: xt: f :}  3 f .  action-of f  [: 1+ ;] is f  3 f .  4 swap execute . ;
' negate deferred  \ expect: -3 4 -4

\ A buffer before the bar starts as a copy. Its size is any text that leaves a number.
2 constant two
: buffers {: n b[ two cells ] | c[ 3] x :}  b[ 4 type space  s" xyz" c[ swap move  c[ 3 type space  n . x . ;
5 s" abcdefghijklmnopqrst" drop buffers  \ expect: abcd xyz 5 0

\ Each call has buffers of its own.
: nested {: n | b[ 20 ] :}  b[ 20 n fill  n if n 1- recurse then  b[ c@ b[ 19 + c@ + . ;
3 nested  \ expect: 0 2 4 6

: mixed-braces {: a b | c -- }  a b - . ;
: other-braces { wa: a addressable: b :}  a b - . ;
5 3 mixed-braces  5 3 other-braces  \ expect: 2 2

\ A local hides a word of its name from `postpone` too.
7 value a
: literal, {: a :}  postpone a ;
: call, {: xt: a :}  ]] a [[ ;
: both  [ 5 literal, ' dup call, ] . . ;
both  \ expect: 5 5
