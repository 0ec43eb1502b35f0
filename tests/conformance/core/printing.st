\ Number and character output, compared byte for byte.
: money ( n -- ) dup abs 0 <# # # '.' hold #s rot sign '$' hold #> type ;
: nested 12 0 <# # 345 0 <<# #s #> type #>> 6 . 7. d. # #> type ;
0 . 1 . -1 . 1 63 lshift . -1 1 rshift . -1 u. cr
5 4 .r -5 4 .r 12345 2 .r 5 0 .r 5 -3 .r 5 4 u.r -1 22 u.r cr
0. d. -1. d. 0 1 d. 0 1 63 lshift d. -1 -1 ud. -5. 6 d.r 5. 6 ud.r cr
255 -255 hex . . -1 u. decimal 35 36 base ! . decimal 1 63 lshift 2 base ! . decimal cr
255 hex. -1 hex. 255 hex dec. 10 4 dec.r decimal 255 ' . 16 base-execute base ? cr
-12345 money space 5 money space nested space 0 0 <# #> . drop cr
'a' emit space 3 spaces 0 spaces -2 spaces s" text" type s" " type 321 emit cr
s\" a\tb" typewhite 2 backspaces bell newline type
#eof . #bell . #bs . #tab . #lf . #ff . #cr . #esc . #del . cr
esc[ 3 4 at-xy page hex 10 11 at-xy decimal cr
.s 1 -2 .s 3 4 5 6 7 8 9 10 11 .s hex .s decimal 2 maxdepth-.s ! .s cr
f.s 1e -2.5e 1e100 f.s cr
