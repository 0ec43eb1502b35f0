\ Recognizers of the program's own.
\ not gforth: 0.7.3 has no recognizers
\ source only: the recognizers run while the source is read

s" dup" rec-name translate-name = .  ``dup = .  \ expect: -1 -1
s" 12" rec-number translate-cell = . .  s" 1." rec-number translate-dcell = . d.  \ expect: -1 12 -1 1
s" 1.5" rec-float translate-float = . f.  float?2. f.  \ expect: -1 1.5 2.
s" zzz" rec-none translate-none = .  s" 1e" rec-number .  s" dup" rec-local .  \ expect: -1 0 0
s" ``dup" rec-dtick drop ``dup = .  s" `dup" rec-tick drop ' dup = .  \ expect: -1 -1
s" ${X}" rec-env translate-env = . type space  \ expect: -1 X
s\" \"a\"" rec-string dup scan-translate-string = . interpreting type space  \ expect: -1 a
s" b" translate-string interpreting type space  \ expect: b
0 value v  3 s" ->v" rec-to dup translate-to = . interpreting v .  \ expect: -1 3
s" <v>" rec-body drop @ .  s" forth:dup" rec-scope drop ``dup = .  s" number?7" rec-meta drop .  \ expect: 3 -1 7
: local-token {: x :}  [ s" x" rec-local nip translate-local = ] literal ;
0 local-token .  \ expect: -1

: rec-x ( addr u -- translation )  s" xx" str= if 42 translate-cell else translate-none then ;
' rec-x action-of rec-forth 2 rec-sequence: both
' both is rec-forth
: compiled xx ;  xx . compiled .  \ expect: 42 42

\ `np!` is a literal of its own kind, which prints when it runs.
: .percent . ." percent " ;
' .percent  :noname postpone literal postpone .percent ;  :noname drop ." postponed " ;  translate: translate-percent
: rec-percent ( addr u -- translation )
    dup 3 < if rec-none exit then
    2dup + 2 - 2 s" p!" str= 0= if rec-none exit then
    2 - rec-number translate-cell = if translate-percent else translate-none then ;
' rec-percent ' both get-recs 1+ ' both set-recs
: half 50p! ;  25p! half  : later postpone 1p! ;  \ expect: 25 percent 50 percent postponed

\ The others go on working through the sequence.
: mixed {: x :}  "a b" type space  2 +>x x .  1.5e f.  ['] dup drop ;
5 mixed  \ expect: a b 7 1.5

: now  parse-name rec-forth ?rec-found compiling ; immediate
: soon  parse-name rec-forth postponing ; immediate
: macro soon xx ; immediate
: uses now xx macro + . ;  uses  \ expect: 84
s" dup" rec-forth-nt? ``dup = .  s" 1.5e" rec-forth-nt? . fdepth .  \ expect: -1 0 0
s" 5" :noname dup translate-cell = ; ' rec-forth rec-filter drop .  \ expect: 5
s" zzz" rec-forth ' ?rec-found catch . drop  \ expect: -13

\ Programs that use a word list as a table ask for room first.
15 to hashbits hashdouble  hashbits 14 > .  \ expect: -1
