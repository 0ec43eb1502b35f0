\ The sieve of Eratosthenes: byte loads and stores in counted loops.
\ after: siev.fs
main primes .  \ expect: 1899
