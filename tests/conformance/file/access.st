\ The File-Access word set.
0 value fid
create line 80 allot
: name s" notes.txt" ;
: show '[' emit type ']' emit space ;
: next-line ( u -- )  line swap fid read-line . . line swap show ;
: where fid file-position . d. ;
: greet ." redirected" 42 . ;
: two-keys key emit key emit ;
name r/o open-file . drop name file-status nip . name delete-file .  \ expect: -514 -514 -514
name w/o create-file . to fid  \ expect: 0
s" one" fid write-line . s\" two\r\nthree\r\n\nfour" fid write-file . '!' fid emit-file .  \ expect: 0 0 0
fid flush-file . where fid file-size . d. fid close-file .  \ expect: 0 0 22 0 22 0
name file-status nip . name r/o bin open-file . to fid  \ expect: 0 0
80 next-line where 80 next-line  \ expect: 0 -1 [one] 0 4 0 -1 [two]
3 next-line 2 next-line 80 next-line  \ expect: 0 -1 [thr] 0 -1 [ee] 0 -1 []
0 next-line 80 next-line fid file-eof? . 80 next-line fid file-eof? . 80 next-line  \ expect: 0 -1 [] 0 -1 [] 0 0 -1 [four!] -1 0 0 []
1. fid reposition-file . line 4 fid read-file . . line 2 show where  \ expect: 0 0 4 [ne] 0 5
fid file-size . d. where line 80 fid read-file . . line 80 fid read-file . .  \ expect: 0 22 0 5 0 17 0 0
s" x" fid write-file 0<> . fid close-file .  \ expect: -1 0
name r/w open-file . to fid 80 next-line s" TWO" fid write-file . where  \ expect: 0 0 -1 [one] 0 0 7
0. fid reposition-file . 80 next-line 80 next-line  \ expect: 0 0 -1 [one] 0 -1 [TWO]
6. fid resize-file . fid file-size . d. 9. fid resize-file . fid file-size . d. fid close-file .  \ expect: 0 0 6 0 0 9 0
name s" moved.txt" rename-file . name file-status nip . s" moved.txt" slurp-file nip .  \ expect: 0 -514 9
s" moved.txt" r/w create-file . to fid fid file-size . d.  \ expect: 0 0 0
' greet fid outfile-execute outfile-id stdout = . 0. fid reposition-file .  \ expect: -1 0
fid key-file emit ' two-keys fid infile-execute space fid slurp-fid show fid close-file .  \ expect: red [irected42 ] 0
s" moved.txt" delete-file . s" out" stdout write-line .  \ expect: 0 out 0
s" folder" 511 =mkdir . s" folder" 511 =mkdir . s" folder" open-dir . to fid  \ expect: 0 -529 0
line 80 fid read-dir . . drop line 80 fid read-dir . . drop line 80 fid read-dir . . . fid close-dir .  \ expect: 0 -1 0 -1 0 0 0 0
