\ Escape sequences become special keys.
\ not gforth: its table of sequences is smaller
\ stdin: [A[B[C[D[HOF[5~[6~[2~[3~[1;5C[3;2~[1;3A
\ stdin: OPOQOROS[15~[17~[18~[19~[20~[21~[23~[24~
\ stdin: €[A
: is? ekey = . ;
k-up is? k-down is? k-right is? k-left is? k-home is? k-end is?  \ expect: -1 -1 -1 -1 -1 -1
k-prior is? k-next is? k-insert is? k-delete is?  \ expect: -1 -1 -1 -1
k-right k-ctrl-mask or is? k-delete k-shift-mask or is? k-up k-alt-mask or is? #lf is?  \ expect: -1 -1 -1 -1
k-f1 is? k-f2 is? k-f3 is? k-f4 is? k-f5 is? k-f6 is?  \ expect: -1 -1 -1 -1 -1 -1
k-f7 is? k-f8 is? k-f9 is? k-f10 is? k-f11 is? k-f12 is? #lf is?  \ expect: -1 -1 -1 -1 -1 -1 -1
ekey? . xkey? . ekey ekey>char . ekey>fkey . ekey>xchar . .  \ expect: -1 -1 0 0 -1 8364
ekey ekey>char . ekey>xchar . ekey>fkey . k-up = .  \ expect: 0 0 -1 -1
