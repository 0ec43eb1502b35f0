\ Colours are for terminals only. Keys have names.
\ not gforth: these words are newer than 0.7.3.
: colours ( -- )
    error-color error-hl-inv error-hl-ul warning-color info-color success-color input-color
    status-color compile-color postpone-color ." plain " default-color ;
dark-mode magenta-input colours  uncolored-mode default-input colours  light-mode  \ expect: plain plain
k-enter fkey. space k-winch fkey. space k-pause fkey. space k-mute fkey. space k-volup fkey. space k-voldown fkey. space  \ expect: k-enter k-winch k-pause k-mute k-volup k-voldown
k-backspace fkey. space k-tab fkey. space k-sel fkey. space k-eof fkey. space  \ expect: k-backspace k-tab k-sel k-eof
k-left simple-fkey-string type space  k-f12 k-ctrl-mask or k-shift-mask or fkey. space  \ expect: k-left k-f12 k-shift-mask or k-ctrl-mask or
