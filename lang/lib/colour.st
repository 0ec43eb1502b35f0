\ Colours and cursor movement. A colour is set only if output goes to a terminal.

\ 0 for no colours, 1 for a light background and 2 for a dark one.
1 value (theme)

0 value (input-is-magenta)

\ Chooses colours that suit a light background, as at the start.
: light-mode ( -- )  1 to (theme) ;

\ Chooses colours that suit a dark background.
: dark-mode ( -- )  2 to (theme) ;

\ Chooses the terminal's own colours for everything.
: uncolored-mode ( -- )  0 to (theme) ;

\ Makes `input-color` magenta.
: magenta-input ( -- )  true to (input-is-magenta) ;

\ Makes `input-color` bold, as at the start.
: default-input ( -- )  false to (input-is-magenta) ;

\ Both are ANSI codes, and 0 stands for none.
: (set-colour) ( style colour -- )
    outfile-id (terminal) or 0= (captured?) or if 2drop exit then
    (theme) 0<> and  esc[ '0' emit  2 0 do  ?dup if ';' emit 0 dec.r then  loop  'm' emit ;

: (themed) ( light dark -- colour )  (theme) 1 = select ;

\ Goes back to the terminal's own colours.
: default-color ( -- )  0 0 (set-colour) ;

\ Writes in red.
: error-color ( -- )  0 31 (set-colour) ;

\ Writes on red.
: error-hl-inv ( -- )  7 31 (set-colour) ;

\ Writes in red, underlined.
: error-hl-ul ( -- )  4 31 (set-colour) ;

\ Writes in blue, or in yellow after `dark-mode`.
: warning-color ( -- )  0 34 33 (themed) (set-colour) ;

\ Writes in green, or in cyan after `dark-mode`.
: info-color ( -- )  0 32 36 (themed) (set-colour) ;

\ Writes in green.
: success-color ( -- )  0 32 (set-colour) ;

\ Writes in bold, or in magenta after `magenta-input`.
: input-color ( -- )  (input-is-magenta) if 0 35 else 1 0 then (set-colour) ;

\ Writes on blue.
: status-color ( -- )  7 34 (set-colour) ;

\ Writes on magenta.
: compile-color ( -- )  7 35 (set-colour) ;

synonym postpone-color error-hl-inv

: (move-cursor) ( n forward back -- )  third if  third 0> select  esc[ swap abs 0 dec.r emit  else  2drop drop  then ;

\ Moves the cursor right and down from where it is.
: at-deltaxy ( columns rows -- )  swap 'C' 'D' (move-cursor)  'B' 'A' (move-cursor) ;
