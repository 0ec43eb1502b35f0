\ Every fault is a throw with its standard code.
\ not gforth: it has no bounds on memory or tokens, and misses some underflows
1 63 lshift constant lo
defer unset
: try: catch . clearstacks ;
: drops 1 . drop drop ;
: flood begin 1 again ;
: runaway recurse 1+ ;
: float-flood begin 1e again ;
: steals r> drop ;
: leaves 1 >r ;
: holds-much <# 1000 0 do 0 hold loop ;
' drops try:  \ expect: 1 -4
' dup try: 1 ' + try: 1 2 ' rot try: 1 5 ' pick try: 1 5 ' roll try: -1 ' pick try:  \ expect: -4 -4 -4 -4 -4 -4
' . try: ' emit try: 1 ' type try: ' close-file try:  \ expect: -4 -4 -4 -4
' flood try: 0 ' runaway try:  \ expect: -3 -5
' fdrop try: 1e ' f+ try: ' f. try: ' float-flood try:  \ expect: -45 -45 -45 -44
0 ' @ try: -1 ' @ try: 4095 ' c@ try: lo ' c@ try: 1 0 ' ! try: 1 0 ' +! try: 1 0 ' c! try:  \ expect: -9 -9 -9 -9 -9 -9 -9
0 ' 2@ try: 1 2 0 ' 2! try: 0 ' f@ try: 1e 0 ' f! try: 1 40 lshift ' uw@ try:  \ expect: -9 -9 -9 -9 -9
here 0 1 ' move try: here here -1 ' move try: here -1 0 ' fill try: here here -1 ' cmove> try:  \ expect: -9 -9 -9 -9
0 5 ' type try: here -1 ' type try: 0 1 here 1 ' compare try:  \ expect: -9 -9 -9
1 0 ' / try: 1 0 ' mod try: 1 0 ' /mod try: 1 1 0 ' */ try: 1 1 0 ' */mod try:  \ expect: -10 -10 -10 -10 -10
1. 0 ' um/mod try: 1. 0 ' fm/mod try: 1. 0 ' sm/rem try: 1. 1 0 ' m*/ try: 1. 0 ' ud/mod try:  \ expect: -10 -10 -10 -10 -10
lo -1 ' / try: 0 1 1 ' um/mod try: 0 1 1 ' fm/mod try: 0 1 1 ' sm/rem try:  \ expect: -11 -11 -11 -11
0 ' execute try: 5 ' execute try: here ' execute try: -1 try: ' unset try:  \ expect: -9 -9 -9 -9 -9
' steals try: ' leaves try:  \ expect: -6 -25
1 40 lshift ' allot try: lo ' allot try: here negate ' allot try:  \ expect: -8 -8 -8
' holds-much try:  \ expect: -17
5 ' . 1 ' base-execute try: 5 ' . 0 ' base-execute try:  \ expect: -17 -10
