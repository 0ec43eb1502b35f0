\ The files that `require` finds without a folder, under gforth's names.
require struct.fs  require struct0x.fs  require assert.fs  require float.fs
require random.fs  require string.fs  require mini-oof.fs  require complex.fs
variable text
: show '[' emit type ']' emit space ;
object class  cell var size  method area  method describe  end-class shape
:noname size @ dup * ; shape defines area
:noname ." area " area . ; shape defines describe
shape class  cell var height  end-class box
:noname dup [ shape :: area ] swap height @ * ; box defines area
shape new constant square  box new constant cube
7 seed ! rnd . rnd . 100 random . 100 random .  \ expect: 1910709284 521544280864726197 18 47
s" a,b" text $! s" ,,c" text $+! text $@ show text $@len . text ',' ' show $iter  \ expect: [a,b,,c] 6 [a] [b] [] [c]
s" xy" text 1 $ins text $@ show text 2 3 $del text $@ show 2 text $!len text $@ show text $off text ?  \ expect: [axy,b,,c] [ax,,c] [ax] 0
3 square size ! square describe 2 cube size ! 5 cube height ! cube describe  \ expect: area 9 area 20
1e 2e 3e 4e z+ z. 1e 2e 3e 4e z- z. 1e 2e 3e 4e z* z. 1e 2e 3e 4e z/ z. 0e 0e z. 0e 2e z. 3e 4e |z| f.  \ expect: 4. +6. i -2. -2. i -5. +10. i 0.44 +0.08 i 0 2. i 5.
10 set-precision 3e 4e zsqrt z. 1e 2e zexp z. 1e 2e zln z. 1e 2e 3e 4e z** z.  \ expect: 2. +1. i -1.131204384 +2.471726672 i 0.8047189562 +1.107148718 i 0.1290095941 +0.03392409291 i
1e 2e zsin z. 1e 2e zcos z. 1e 2e ztan z. 1e 2e zasin z. 1e 2e zacos z. 1e 2e zatan z. 1e 2e zacosh z.  \ expect: 3.165778513 +1.959601041 i 2.032723007 -3.051897799 i 0.03381282608 +1.014793616 i 0.4270785864 +1.528570919 i 1.14371774 -1.528570919 i 1.338972522 +0.4023594781 i 1.528570919 +1.14371774 i
1e 2e 3e 4e 5e 6e zrot z.s  \ expect: 1. +2. i 5. +6. i 3. +4. i
