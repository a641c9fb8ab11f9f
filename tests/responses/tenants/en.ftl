tenant-short = Only { $left } left
tenant-closed = Closed
    .title = No entry
