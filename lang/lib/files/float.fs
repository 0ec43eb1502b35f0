\ Empty: the words of gforth's file of this name are part of the library.
