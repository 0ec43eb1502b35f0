\ Double cells, long numbers and dates.

: dfibonacci ( n -- d )  >r 0. 1. r> 0 ?do 2swap 2over d+ loop 2drop ;
: squares ( n -- d )  0. rot 0 do i 1000000007 * dup m* d+ loop ;
: scaled ( n -- x )  1000000 swap 1 do 1000003 um* 999983 um/mod nip i + loop ;

create digits 200 allot
variable used
: times ( n -- )
  0 used @ 0 do over digits i + c@ * + 10 /mod swap digits i + c! loop
  begin dup while 10 /mod swap digits used @ + c! 1 used +! repeat 2drop ;
: digit-sum ( -- n )  0 digits used @ bounds do i c@ + loop ;

: leap? ( year -- flag )  dup 4 mod 0= over 100 mod 0<> and swap 400 mod 0= or ;
: weekday { day month year -- n }
  month 3 < if month 12 + to month  year 1- to year then
  day month 1+ 13 * 5 / + year + year 4 / + year 100 / - year 400 / + 7 mod ;

: main ( -- )
  0. 10 0 do 150 i - dfibonacci d+ loop d.  600 squares d.  600 scaled .
  1 digits c! 1 used !  51 1 do i times loop digit-sum .
  0 2400 1900 do i leap? - loop .  0 2001 1951 do 13 1 do 1 i j weekday 1 = - loop loop . ;

main  \ expect: 25887541000653779402478572413078 71820101005481403519184900 1192226 216 121 86
