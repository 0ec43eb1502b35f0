\ Classes with single inheritance, as in gforth's file of this name.
\
\ An object starts with the address of its class. A class holds the size of its objects, its own size, and a
\ token for each method. While one is being described, its size and that of its objects are on the stack.

\ The class that all others derive from.
create object  cell ,  2 cells ,

\ Starts a class.
: class ( parent -- parent class-size object-size )  dup cell+ @ over @ ;

\ Declares an instance variable.
: var ( class-size object-size bytes "name" -- class-size object-size' )  +field ;

\ Declares a method, which takes its object on top of the stack.
: method ( class-size object-size "name" -- class-size' object-size )
    swap create dup , cell+ swap
    does> @ over @ + perform ;

\ Ends a class. It inherits its parent's methods, and its new ones do nothing until they are defined.
: end-class ( parent class-size object-size "name" -- )
    { parent class-size object-size }
    create  object-size ,  class-size ,
    class-size 2 cells ?do
        i parent cell+ @ < if parent i + @ else ['] noop then ,
    cell +loop ;

\ Sets a method of a class.
: defines ( xt class "name" -- )  ' >body @ + ! ;

\ Makes an object in data space.
: new ( class -- object )  here { class object }  class @ allot  class object !  object ;

\ Compiles a call to one class's version of a method.
: :: ( class "name" -- )  ' >body @ + @ compile, ;
