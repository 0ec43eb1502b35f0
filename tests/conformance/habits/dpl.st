\ `dpl` follows the numbers of the source.
1.25 2drop dpl @ .  \ expect: 2
1.5 dpl @ 12.345 dpl @ . 2drop . 2drop  \ expect: 3 1
7 drop dpl @ .  3. 2drop dpl @ .  \ expect: -1 0
: places  1.2345 2drop [ dpl @ ] literal ;  places .  \ expect: 4
s" 1.000" s>number? drop 2drop dpl @ .  \ expect: 3
