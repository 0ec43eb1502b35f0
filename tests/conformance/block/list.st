\ `list` shows 16 lines, and sets `scr`.
: main  7 block dup 1024 blank  s" first" 2 pick swap move  s" last" rot 960 + swap move  7 list scr ? ;
main  \ expect: Screen 7 not modified 0 first 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 last 7
