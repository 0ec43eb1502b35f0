\ Tests in the older notation, `{ code -> results }`. As in gforth, this leaves `base` at sixteen.

require test/ttester.fs

: { ( -- )  t{ ;
: } ( i*x -- )  }t ;

hex
