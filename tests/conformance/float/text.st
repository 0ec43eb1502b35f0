\ Floats as text, compared byte for byte.
\ not gforth: 0.7.3 misrounds, and cuts `-inf`; the finite results are the newest gforth's, but for `f.rdp` with a least of 0
: ways fdup f. fdup fe. fs. cr ;
: digits pad over represent . . . pad swap type cr ;
: parsed >float if f. else ." no " then ;
: field fdup f.rdp '|' emit ;
: fields 7 3 1 field 7 3 4 field 5 3 1 field 4 2 1 field 7 0 2 field 12 2 0 field 3 0 0 field fdrop cr ;
precision . cr
0e ways -0e ways 1e ways -1.5e ways 1e-5 ways 123456789e ways 1e20 ways 0.001234e ways
1e 3e f/ ways 1e100 ways 1.7976931348623157e308 fs. 5e-324 fs. cr
1e 0e f/ ways -1e 0e f/ ways 0e 0e f/ fabs ways
5 set-precision 123456789e ways 0.000123456789e ways 99999.9e ways
20 set-precision 0.1e ways 1e 3e f/ ways 15 set-precision
6 0e digits 6 -1.5e digits 6 9.9999999e digits 1 2.5e digits 1 3.5e digits 20 pi digits 6 1e 0e f/ digits
s" 1" parsed s" " parsed s"   " parsed s" 1e" parsed s" 1." parsed s" -.5" parsed s" +1+2" parsed s" 1.5-1" parsed cr
s" 1d2" parsed s" 1E+" parsed s" 1e2 " parsed s" 1+" parsed s" 0.1000000000000000055511151231257827" parsed cr
s" ." parsed s" +" parsed s" e" parsed s"  1" parsed s" inf" parsed s" 1e2x" parsed s" .e1" parsed s" 0x10" parsed cr
s" 1e999" parsed s" 1e-999" parsed s" 1e99999999999999999999" parsed cr
12.3456789e fields -12.3456789e fields 0e fields 0.000123e fields -0.0006e fields 0.005e fields 0.5e fields
0.96e fields 999.9996e fields 1e10 fields -1.5e-100 fields 9.9999e9 fields -0.5e fields 0.0096e fields
1e 0e f/ fields
pi 8 3 1 f>str-rdp type pi pad 8 2 1 f>buf-rdp pad 8 type cr
-12.5e f$ . scratch -zeros type 3 zeros cr
9.4e-3 6 2 0 f.rdp 9.996e-5 13 6 3 f.rdp -0.69e 4 0 0 f.rdp 99.96e 6 1 0 f.rdp 0.0996e 8 3 3 f.rdp cr
