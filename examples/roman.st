\ Roman numerals, both ways, from one table. The table is built while the file loads, so a built program has
\ only the data.

\ A row is a value and a counted string of up to seven letters.
2 cells constant /row

: numeral, ( value "letters" -- )  ,  parse-name here place  cell allot ;

create numerals
    1000 numeral, M  900 numeral, CM  500 numeral, D  400 numeral, CD
    100 numeral, C   90 numeral, XC   50 numeral, L   40 numeral, XL
    10 numeral, X    9 numeral, IX    5 numeral, V    4 numeral, IV    1 numeral, I
here constant numerals-end

: letters ( row -- addr u )  cell+ count ;

: .roman ( n -- )
    numerals-end numerals do
        begin dup i @ >= while  i letters type  i @ -  repeat
    /row +loop drop space ;

: roman> ( addr u -- n )
    0 { total }
    numerals-end numerals do
        begin 2dup i letters string-prefix? while
            i letters nip /string  total i @ + to total
        repeat
    /row +loop
    nip abort" not a Roman numeral"  total ;

4 .roman 1984 .roman 3999 .roman cr  \ expect: IV MCMLXXXIV MMMCMXCIX
s" MMXLIX" roman> . cr  \ expect: 2049
s" IM" ' roman> catch . 2drop cr  \ expect: -2
