\ Host words that are C functions: `ttc build --thread=subroutine calls-c.st -l vowels.c`.

host: labs ( n -- u )
host: cbrt ( F: r -- root )
host: count-vowels ( addr u -- vowels others )

: main ( -- )
  -42 labs .  27e cbrt fround f>s .
  s" threaded code" count-vowels swap . .
  0 5 ['] count-vowels catch . 2drop cr ;

main
