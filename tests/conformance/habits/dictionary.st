\ `reveal`, `look`, `lastcfa`, `current`, `context`, and the body of a colon definition.
: down  [ reveal ]  dup . dup if 1- down else drop then ;
2 down  \ expect: 2 1 0
' down look . name>string type space  \ expect: -1 down
' down >body c@ 256 < .  \ expect: -1
: marked ;  lastcfa @ ' marked = .  \ expect: -1
create first 1 ,  create second 2 ,
: fetching  does> @ ;  ' first lastcfa !  fetching  first .  \ expect: 1
current @ get-current = .  \ expect: -1
wordlist constant extra
extra current !  : hidden 7 ;  get-current extra = .  forth-wordlist set-current  \ expect: -1
current @ forth-wordlist = .  context @ forth-wordlist = .  \ expect: -1 -1
also extra context ! hidden .  context @ extra = .  previous  \ expect: 7 -1
[defined] hidden .  \ expect: 0
' .id >name id.  ' down alias up  latest id.  ' up >name id.  \ expect: id. up down
