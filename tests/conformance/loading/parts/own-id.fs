source-id = .
