\ Digs a random maze, and marks the way through it. The seed is fixed, so the maze is always the same.

require random.fs

31 constant width
11 constant height

create grid  width height * allot

'#' constant wall
'.' constant trail

\ A place is the offset of its character in the grid.
: at ( place -- addr )  grid + ;

create steps  1 , width , -1 , width negate ,

: step ( direction -- offset )  3 and cells steps + @ ;

: inside? ( place -- flag )  width /mod  1 height 1- within  swap 1 width 1- within and ;

\ Rooms are two steps apart, with a wall or a door between them.
: dig ( place -- )
    bl over at c!
    4 random dup 4 + swap do
        dup i step 2* + { next }
        next inside? if  next at c@ wall = if
            bl over i step + at c!  next recurse
        then then
    loop drop ;

width 1+ constant entrance
width height 1- * 2 - constant goal

: walk ( place -- flag )
    { place }
    place at c@ bl <> if false exit then
    trail place at c!
    place goal = if true exit then
    4 0 do  place i step + recurse if true unloop exit then  loop
    bl place at c!  false ;

: .maze ( -- )  height 0 do  i width * at width type cr  loop ;

1970 seed !
grid width height * wall fill
entrance dig  entrance walk drop  .maze
