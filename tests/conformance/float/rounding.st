\ Digits come from a float's exact value, rounded once.
\ not gforth: 0.7.3 scales the float first, which loses its last digits
create digits 40 allot
1e100 fs. 1e-100 fs. 1e22 fe.  \ expect: 1.00000000000000E100 1.00000000000000E-100 10.0000000000000E21
11.375e 5 2 1 f.rdp space 11.125e 5 2 1 f.rdp space 0.096e 5 3 3 f.rdp space  \ expect: 11.38 11.12 1.E-1
1e23 digits 17 represent . . . digits 17 type space  \ expect: -1 0 23 99999999999999992
0.1e digits 25 represent . . . digits 25 type space  \ expect: -1 0 0 1000000000000000055511151
17 set-precision 0.1e 0.2e f+ fs. 5e-324 fs.  \ expect: 3.0000000000000004E-1 4.9406564584124654E-324
1.7976931348623157e308 fs.  \ expect: 1.7976931348623157E308
1 set-precision -1e 0e f/ fdup f. fdup fs. 3 1 1 f.rdp space 0e 0e f/ fe.  \ expect: -inf -inf *** nan
