\ Moving the cursor from where it is.
\ not gforth: this word is newer than 0.7.3.
2 -3 at-deltaxy 0 0 at-deltaxy -1 1 at-deltaxy
