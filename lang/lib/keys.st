\ Special keys, decoded from the escape sequences of a terminal.

\ Keys that are no character lie above every code point.
$80000000 constant (special-keys)

\ Added to a special key that was pressed with Shift.
$40000000 constant k-shift-mask

\ Added to a special key that was pressed with Ctrl.
$20000000 constant k-ctrl-mask

\ Added to a special key that was pressed with Alt.
$10000000 constant k-alt-mask

\ The left arrow key.
$80000000 constant k-left

\ The right arrow key.
$80000001 constant k-right

\ The up arrow key.
$80000002 constant k-up

\ The down arrow key.
$80000003 constant k-down

\ The Home key.
$80000004 constant k-home

\ The End key.
$80000005 constant k-end

\ The Page Up key.
$80000006 constant k-prior

\ The Page Down key.
$80000007 constant k-next

\ The Insert key.
$80000008 constant k-insert

\ The Delete key.
$80000009 constant k-delete

\ Function key 1.
$8000000A constant k-f1

\ Function key 2.
$8000000B constant k-f2

\ Function key 3.
$8000000C constant k-f3

\ Function key 4.
$8000000D constant k-f4

\ Function key 5.
$8000000E constant k-f5

\ Function key 6.
$8000000F constant k-f6

\ Function key 7.
$80000010 constant k-f7

\ Function key 8.
$80000011 constant k-f8

\ Function key 9.
$80000012 constant k-f9

\ Function key 10.
$80000013 constant k-f10

\ Function key 11.
$80000014 constant k-f11

\ Function key 12.
$80000015 constant k-f12

\ The Enter key. `ekey` gives a character for it, never this code.
$80000016 constant k-enter

\ A change of the window's size. `ekey` does not report it.
$80000017 constant k-winch

\ The Pause key. `ekey` does not report it.
$80000018 constant k-pause

\ The Mute key. `ekey` does not report it.
$80000019 constant k-mute

\ The Volume Up key. `ekey` does not report it.
$8000001A constant k-volup

\ The Volume Down key. `ekey` does not report it.
$8000001B constant k-voldown

\ The Backspace key. `ekey` gives a character for it, never this code.
$8000001C constant k-backspace

\ The Tab key. `ekey` gives a character for it, never this code.
$8000001D constant k-tab

\ A selection with the mouse. `ekey` does not report it.
$8000001E constant k-sel

\ The end of input. `ekey` gives `#eof` for it, never this code.
$8000001F constant k-eof

\ A key whose sequence is not known.
$800000FF constant (unknown-key)

\ The key of a sequence that ends in a letter.
: (lettered-key) ( char -- x )
    s" DCABHF" third scan nip dup if  nip k-end 1+ swap - exit  then drop
    dup 'P' 'T' within if 'P' - k-f1 + else drop (unknown-key) then ;

\ The key of a sequence that is a number and a tilde.
: (numbered-key) ( n -- x )
    case
        1 of k-home endof  2 of k-insert endof  3 of k-delete endof
        4 of k-end endof  5 of k-prior endof  6 of k-next endof
        dup 11 16 within if  dup 11 - k-f1 +  else
        dup 17 22 within if  dup 17 - k-f6 +  else
        dup 23 25 within if  dup 23 - k-f11 +  else  (unknown-key)  then then then
        swap
    endcase ;

: (key-number) ( -- n char )  0 begin  key dup '0' - 10 u< while  '0' - swap 10 * +  repeat ;

: (modifiers) ( n -- mask )
    1- 0 max  dup 1 and 0<> k-shift-mask and
    over 2 and 0<> k-alt-mask and or  swap 4 and 0<> k-ctrl-mask and or ;

\ Reads a key, which may be a special one. Characters come as code points.
: ekey ( -- x )
    xkey dup #esc = if key? else false then 0= if exit then drop
    key dup '[' <> over 'O' <> and if  dup #eof = if drop #esc else k-alt-mask or then exit  then drop
    (key-number) dup ';' = if drop (key-number) else 0 swap then
    swap (modifiers) >r
    dup '~' = if drop (numbered-key) else nip (lettered-key) then  r> or ;

synonym ekey? key?

\ True if a key is a character of one byte.
: ekey>char ( x -- x flag )  dup 256 u< ;

\ True if a key is a character.
: ekey>xchar ( x -- x flag )  dup (code-points) u< ;

\ True if a key is a special one.
: ekey>fkey ( x -- x flag )  dup (special-keys) u>= ;

\ The name of a special key without modifiers. Throws -24 for anything else.
: simple-fkey-string ( x -- addr u )
    dup k-left k-eof 1+ within 0= -24 and throw
    s" k-left k-right k-up k-down k-home k-end k-prior k-next k-insert k-delete k-f1 k-f2 k-f3 k-f4 k-f5 k-f6 k-f7 k-f8 k-f9 k-f10 k-f11 k-f12 k-enter k-winch k-pause k-mute k-volup k-voldown k-backspace k-tab k-sel k-eof"
    rot k-left ?do  bl $split 2nip  loop  bl $split 2drop ;

\ Prints the source text that gives a special key.
: fkey. ( x -- )
    { x }  x k-shift-mask k-ctrl-mask or k-alt-mask or invert and simple-fkey-string type
    x k-shift-mask and if ."  k-shift-mask or" then
    x k-ctrl-mask and if ."  k-ctrl-mask or" then
    x k-alt-mask and if ."  k-alt-mask or" then ;
