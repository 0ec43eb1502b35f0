\ Division that says how it rounds: `f` down, `s` towards zero, and `u` for unsigned numbers.

synonym /f /

synonym modf mod

synonym /modf /mod

synonym */f */

synonym */modf */mod

\ Divides, rounding towards zero. The remainder has the sign of a.
: /mods ( a b -- remainder quotient )  >r s>d r> sm/rem ;

\ The quotient of `/mods`.
: /s ( a b -- quotient )  /mods nip ;

\ The remainder of `/mods`.
: mods ( a b -- remainder )  /mods drop ;

\ Divides the double product a*b by c, rounding towards zero.
: */mods ( a b c -- remainder quotient )  >r m* r> sm/rem ;

\ The quotient of `*/mods`.
: */s ( a b c -- quotient )  */mods nip ;

\ Divides unsigned cells.
: u/mod ( u1 u2 -- remainder quotient )  0 swap um/mod ;

\ The quotient of `u/mod`.
: u/ ( u1 u2 -- quotient )  u/mod nip ;

\ The remainder of `u/mod`.
: umod ( u1 u2 -- remainder )  u/mod drop ;

\ Divides the unsigned double product u1*u2 by u3.
: u*/mod ( u1 u2 u3 -- remainder quotient )  >r um* r> um/mod ;

\ The quotient of `u*/mod`.
: u*/ ( u1 u2 u3 -- quotient )  u*/mod nip ;

\ Divides a signed double by an unsigned cell, rounding down.
: du/mod ( d u -- remainder quotient )  { u }  dup 0< u and +  u um/mod ;

\ The bytes of a divisor that is prepared once and used often. It holds just the divisor.
: staged/-size ( -- u )  cell ;

\ The address of the cell that holds a prepared divisor.
: staged/-divisor ( addr -- addr' ) ;

\ Prepares a divisor for signed division. Throws -24 unless it is positive.
: /f-stage1m ( n addr -- )  over 1 < -24 and throw  ! ;

\ `/mod` by a prepared divisor.
: /modf-stage2m ( n addr -- remainder quotient )  @ /mod ;

\ `/` by a prepared divisor.
: /f-stage2m ( n addr -- quotient )  @ / ;

\ `mod` by a prepared divisor.
: modf-stage2m ( n addr -- remainder )  @ mod ;

\ Prepares a divisor for unsigned division. Throws -24 if it is less than 2.
: u/-stage1m ( u addr -- )  over 2 u< -24 and throw  ! ;

\ `u/mod` by a prepared divisor.
: u/mod-stage2m ( u addr -- remainder quotient )  @ u/mod ;

\ `u/` by a prepared divisor.
: u/-stage2m ( u addr -- quotient )  @ u/ ;

\ `umod` by a prepared divisor.
: umod-stage2m ( u addr -- remainder )  @ umod ;
