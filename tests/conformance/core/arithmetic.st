\ Single-cell arithmetic and logic, at the edges too. Division is floored.
1 63 lshift constant lo
lo 1- constant hi
2 3 + . hi 1 + . 2 3 - . lo 1 - . -4 3 * . hi 2 * .  \ expect: 5 -9223372036854775808 -1 9223372036854775807 -12 -2
7 2 / . -7 2 / . 7 -2 / . -7 -2 / . lo 2 / . lo lo / . hi lo / .  \ expect: 3 -4 -4 3 -4611686018427387904 1 -1
7 2 mod . -7 2 mod . 7 -2 mod . -7 -2 mod . lo 3 mod .  \ expect: 1 1 -1 -1 1
7 2 /mod . . -7 2 /mod . . 7 -2 /mod . . -7 -2 /mod . .  \ expect: 3 1 -4 1 -4 -1 3 -1
7 3 2 */ . -7 3 2 */ . hi 2 hi */ . hi 6 -8 */ .  \ expect: 10 -11 2 -6917529027641081856
7 3 2 */mod . . -7 3 2 */mod . . 7 3 -2 */mod . .  \ expect: 10 1 -11 1 -11 -1
5 1+ . 5 1- . hi 1+ . 5 negate . lo negate . -5 abs . lo abs .  \ expect: 6 4 -9223372036854775808 -5 -9223372036854775808 5 -9223372036854775808
5 2* . -5 2* . 5 2/ . -5 2/ . -1 2/ .  \ expect: 10 -10 2 -3 -1
1 2 min . lo hi min . 1 2 max . lo hi max . -1 1 umin .  \ expect: 1 -9223372036854775808 2 9223372036854775807 1
-9 sgn . 0 sgn . 9 sgn .  \ expect: -1 0 1
12 10 and . 12 10 or . 12 10 xor . 0 invert . 5 invert .  \ expect: 8 14 6 -1 -6
1 0 lshift . 1 4 lshift . 3 63 lshift . -1 1 rshift . -1 63 rshift .  \ expect: 1 16 -9223372036854775808 9223372036854775807 1
-1 2 um* . . -1 -1 um* . . -3 4 m* . . lo lo m* . .  \ expect: 1 -2 -2 1 -1 -12 4611686018427387904 0
7 0 2 um/mod . . -1 -1 um* -1 um/mod . . 0 1 2 um/mod . .  \ expect: 3 1 -1 0 -9223372036854775808 0
11 s>d -4 fm/mod . . -11 s>d 4 fm/mod . . -11 s>d -4 fm/mod . . -12 s>d 4 fm/mod . .  \ expect: -3 -1 -3 1 2 -3 -3 0
11 s>d -4 sm/rem . . -11 s>d 4 sm/rem . . -11 s>d -4 sm/rem . .  \ expect: -2 3 -2 -3 2 -3
lo hi m* hi fm/mod . . lo hi m* lo sm/rem . .  \ expect: -9223372036854775808 0 9223372036854775807 0
true . false . bl . nil .  \ expect: -1 0 32 0
1 1 = . 1 2 = . 1 1 <> . 1 2 <> .  \ expect: -1 0 0 -1
lo 5 < . 5 lo < . lo hi < . hi lo > . lo lo > . lo -1 > .  \ expect: -1 0 -1 -1 0 0
lo hi <= . 3 3 <= . 4 3 <= . lo hi >= . 3 3 >= .  \ expect: -1 -1 0 0 -1
1 -1 u< . -1 1 u< . lo hi u> . 3 3 u<= . -1 3 u<= . 3 3 u>= . 3 -1 u>= .  \ expect: -1 0 -1 -1 0 -1 0
0 0= . lo 0= . 0 0<> . lo 0<> . lo 0< . 0 0< . 0 0> . hi 0> .  \ expect: -1 0 0 -1 -1 0 0 -1
0 0<= . 1 0<= . 0 0>= . -1 0>= .  \ expect: -1 0 -1 0
1 1 3 within . 3 1 3 within . 0 -1 1 within . 5 3 1 within . 2 3 1 within . 2 2 2 within . lo hi lo 1+ within .  \ expect: -1 0 -1 -1 0 0 -1
