\ The Memory-Allocation word set.
variable block
64 constant slots
create blocks slots 2* cells allot
variable seed
: random ( n -- u )  seed @ 6364136223846793005 * 1+ dup seed ! 33 rshift swap mod ;
: slot ( n -- addr )  2* cells blocks + ;
: size ( -- u )  4 random if 100 else 20000 then random 1+ ;
: damaged? ( n addr u -- flag )  0 -rot bounds ?do  over i c@ <> or  loop nip ;
: renew ( n -- flag )
    size { n u }  n n slot 2@ damaged?
    2 random if
        n slot 2@ swap u resize throw tuck swap u min n -rot damaged? rot or swap
    else  n slot 2@ drop free throw  u allocate throw  then
    u 2dup n fill n slot 2! ;
: churn ( -- flag )  blocks slots 2* cells erase  0 1500 0 do slots random renew or loop ;
100 allocate . dup block ! dup aligned = .  \ expect: 0 -1
block @ 100 'x' fill block @ 5000 resize . dup block ! 99 + c@ emit cr  \ expect: 0 x
block @ 10 resize . dup block ! 9 + c@ emit cr  \ expect: 0 x
block @ -1 resize 0<> . drop block @ free .  \ expect: -1 0
-1 allocate 0<> . drop 0 allocate . free . 0 free .  \ expect: -1 0 0 0
0 10 resize . free .  \ expect: 0 0
churn .  \ expect: 0
