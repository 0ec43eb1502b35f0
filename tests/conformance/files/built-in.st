\ The files that `require` finds without a folder, under gforth's names.
require struct.fs  require struct0x.fs  require assert.fs  require stuff.fs  require float.fs
require random.fs  require string.fs  require mini-oof.fs  require complex.fs
variable text
: show '[' emit type ']' emit space ;
object class  cell var size  method area  method describe  end-class shape
shape class  cell var height  end-class box
:noname size @ dup * ; shape defines area
:noname ." area " area . ; shape defines describe
:noname dup [ shape :: area ] swap height @ * ; box defines area
shape new constant square  box new constant cube
7 seed ! rnd . rnd . 100 random . 100 random .  \ expect:
s" a,b" text $! s" ,,c" text $+! text $@ show text $@len . text ',' ' show $iter  \ expect:
s" xy" text 1 $ins text $@ show text 2 3 $del text $@ show 2 text $!len text $@ show text $off text ?  \ expect:
3 square size ! square describe 2 cube size ! 5 cube height ! cube describe  \ expect:
1e 2e 3e 4e z+ z. 1e 2e 3e 4e z- z. 1e 2e 3e 4e z* z. 1e 2e 3e 4e z/ z. 0e 0e z. 0e 2e z. 3e 4e |z| f.  \ expect:
10 set-precision 3e 4e zsqrt z. 1e 2e zexp z. 1e 2e zln z. 1e 2e 3e 4e z** z.  \ expect:
1e 2e zsin z. 1e 2e zcos z. 1e 2e ztan z. 1e 2e zasin z. 1e 2e zacos z. 1e 2e zatan z. 1e 2e zacosh z.  \ expect:
1e 2e 3e 4e 5e 6e zrot z.s  \ expect:
