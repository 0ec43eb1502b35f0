\ Special floats, and floats as source text.
\ not gforth: these words are newer than 0.7.3.
: show ( F: r -- )  15 e.p space ;
: digits ( u -- ) ( F: r -- )  e.p space ;
infinity show -infinity show inf -inf f+ fdup f= . nan show  3e -0e fcopysign show -3e 1e fcopysign show  \ expect: inf -inf 0 NaN -3e 3e
1e 2e 3e 4e fthird show ffourth show fclearstack fdepth .  \ expect: 2e 1e 0
0e show -0e show 1.5e show 100e show 1e15 show 1e16 show 1.25e20 show 0.1e show 0.00123e show 0.0000123e show 1.23e-6 show  \ expect: 0e -0e 1.5e 100e 1000000000000000e 1e16 1.25e20 .1e .00123e .0000123e 1.23e-6
1e 3e f/ show 0.1e 0.2e f+ show 5e-324 show 1.7976931348623157e308 show 123456789012345678e show  \ expect: .333333333333333e .3e 4.94065645841247e-324 1.79769313486232e308 1.23456789012346e17
1234e 3 digits 12345e 3 digits 999.9e 3 digits 0.012345e 3 digits 12.5e 5 digits 0.1e e.exact space  \ expect: 1234e 1.23e4 1e3 .0123e 12.5e .1000000000000000055511151231257827021181583404541015625e
5 set-precision 1234.5e fp. 0.0123e fp. 1e fp. 1e40 fp. 1e30 fp. -1.5e-6 fp. 0e fp.  \ expect: 1.2345k 12.300m 1.0000 10.000E39 1.0000Q -1.5000u 0.0000
s" 1,5" ',' >float1 . show s" 1.5" ',' >float1 . s" 2e1" ',' >float1 . show  \ expect: -1 1.5e 0 -1 20e
