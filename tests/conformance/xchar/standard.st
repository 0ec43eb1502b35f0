\ The extended-character words that gforth 0.7.3 lacks, with the values of the standard's tests.
\ not gforth: version 0.7.3 lacks them
create euro $20AC xc, here euro - constant size
: bracketed [char] € ;
: quoted '»' parse type space ;
quoted a€b»quoted to the end
\ expect: a€b to the end
: done ;
size . euro xc@ . bracketed .  \ expect: 3 8364 8364
$FFFF pad xc!+ pad - . pad xc@+ . pad - .  \ expect: 3 65535 3
5 0 <# #s $20AC xhold #> type cr  \ expect: €5
$606D xc-width . $41 xc-width . $2060 xc-width .  \ expect: 2 1 0
s\" \xff" drop ' xc@ catch . drop s\" \xc3a" drop ' xc@ catch . drop  \ expect: -77 -77
s" aé" x-width . s" 日本" x-width . $301 wcwidth .  \ expect: 2 4 0
