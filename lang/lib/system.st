\ The clock, the command line and the environment.

\ Microseconds since the start of 1970.
: utime ( -- ud )  0 (clock) 0 ;

\ Microseconds of processor time in the program, and in the system on its behalf.
: cputime ( -- ud-user ud-system )  1 (clock) 0  2 (clock) 0 ;

variable (argc)

variable (argv)

\ Copies an argument to the heap, with a zero byte after it.
: (fetch-argument) ( n -- addr )
    0 0 third (argument) { n len }
    len 1+ allocate throw  dup len n (argument) drop  0 over len + c! ;

: (fetch-arguments) ( -- )
    (argv) @ if exit then
    0 begin  0 0 third (argument) 0>= while  1+  repeat  dup (argc) !
    dup 1+ cells allocate throw  2dup swap th off
    swap 0 ?do  i (fetch-argument) over i th !  loop (argv) ! ;

\ Holds the number of arguments, counting the program's name.
: argc ( -- addr )  (fetch-arguments) (argc) ;

\ Holds the address of an array of the arguments, each ended by a zero byte.
: argv ( -- addr )  (fetch-arguments) (argv) ;

\ Argument u, or two zeros if there is none. Argument 0 is the program's name.
: arg ( u -- addr len )  dup argc @ u< if argv @ swap th @ cstring>sstring else drop 0 0 then ;

\ Removes argument 1, if there is one.
: shift-args ( -- )
    argc @ 1 > if  argv @ 2 th  argv @ 1 th  argc @ 1- cells move  -1 argc +!  then ;

\ Takes the next argument, or gives two zeros if none is left.
: next-arg ( -- addr u )  1 arg shift-args ;

\ The value of an environment variable in a new block on the heap, or two zeros if it is not set.
: getenv ( addr1 u1 -- addr2 u2 )
    0 0 2over (getenv) dup 0< if drop 2drop 0 0 exit then
    dup allocate throw swap 2tuck 2swap (getenv) drop ;

\ The status of the last shell command.
0 value $?

\ Runs a shell command, and leaves its status in `$?`.
: system ( addr u -- )  (system) to $? ;

\ Runs the rest of the line as a shell command.
: sh ( "command" -- )  #lf parse system ;

\ The ior of a write to a pipe that its command no longer reads.
-544 constant broken-pipe-error
