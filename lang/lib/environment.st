\ What `environment?` knows.

: (query?) ( addr1 u1 addr2 u2 -- addr1 u1 false | true )
    2over capscompare if false else 2drop true then ;

\ True if a name is one of those in a list, where each is followed by a space.
: (listed?) ( addr1 u1 addr2 u2 -- flag )
    2swap { name len }
    begin dup while
        2dup bl scan 2tuck nip - name len capscompare 0= if 2drop true exit then  1 /string
    repeat nip ;

: (word-set?) ( addr u -- flag )
    2dup s" block block-ext core core-ext double double-ext exception exception-ext facility facility-ext " (listed?) >r
    2dup s" file file-ext floating floating-ext locals locals-ext memory-alloc memory-alloc-ext " (listed?) >r
    2dup s" search-order search-order-ext string string-ext tools xchar xchar-ext " (listed?) >r
    2dup s" x:deferred x:defined x:ekeys x:extension-query x:fp-stack " (listed?) >r
    s" x:number-prefixes x:parse-name x:required x:structures " (listed?)  r> or r> or r> or r> or ;

variable (environment)

\ The execution token that searches `environment-wordlist`. Only a program that uses that list needs the compiler here.
variable (extra-answers)

: (search-environment) ( addr u -- i*x true | false )  (environment) @ search-wordlist dup if drop execute true then ;

: (define-answer) ( addr u -- )  2dup nextname environment? drop constant ;

\ The word list of further answers for `environment?`. It starts with `max-n`, `max-u` and `max-char`.
: environment-wordlist ( -- wid )
    (environment) @ 0= if
        get-current  wordlist dup (environment) ! set-current
        s" max-n" (define-answer)  s" max-u" (define-answer)  s" max-char" (define-answer)
        set-current  ['] (search-environment) (extra-answers) !
    then (environment) @ ;

\ Replaces the first word list of the search order by `environment-wordlist`.
: environment ( -- )  environment-wordlist (replace-first) ;

\ The loader reads this, to suggest `--as-gforth` after an error.
variable (asked-for-gforth)

: (gforth-version) ( -- addr u true | false )  (as-gforth) if s" 0.7.3" true else (asked-for-gforth) on false then ;

\ Answers a question about the system, or gives false if it is not known.
: environment? ( addr u -- i*x true | false )
    2dup (word-set?) if 2drop true true exit then
    s" tools-ext" (query?) if false true exit then
    s" /counted-string" (query?) if 255 true exit then
    s" /hold" (query?) if (/hold) true exit then
    s" /pad" (query?) if dictionary-end pad - 0 max true exit then
    s" address-unit-bits" (query?) if 8 true exit then
    s" floored" (query?) if true true exit then
    s" max-char" (query?) if 255 true exit then
    s" max-n" (query?) if (max-n) true exit then
    s" max-u" (query?) if -1 true exit then
    s" max-d" (query?) if -1 (max-n) true exit then
    s" max-ud" (query?) if -1 -1 true exit then
    s" max-float" (query?) if 1.7976931348623157e308 true exit then
    s" stack-cells" (query?) if (capacities) 2drop true exit then
    s" floating-stack" (query?) if (capacities) drop nip true exit then
    s" return-stack-cells" (query?) if (capacities) nip nip true exit then
    s" #locals" (query?) if 255 true exit then
    s" wordlists" (query?) if 16 true exit then
    s" xchar-encoding" (query?) if s" UTF-8" true exit then
    s" max-xchar" (query?) if (code-points) 1- true exit then
    s" xchar-maxmem" (query?) if 4 true exit then
    2dup s" gforth" capscompare 0= { for-gforth }
    (extra-answers) @ if (extra-answers) perform else 2drop false then
    dup 0= for-gforth and if drop (gforth-version) then ;
