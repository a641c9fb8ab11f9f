code-bad-card = This card is not valid
code-not-allowed = You may not do this
code-no-such-thing = We have nothing of that name
code-too-late = This can no longer be done
code-busy = We are busy; try again later

no-such-book = We have no book { $book }
on-loan = Book { $book } is on loan for { $days ->
    [one] one more day
   *[other] { $days } more days
}
reserved = Book { $book } is reserved
reference-only = Book { $book } may be read only in the library
withdrawn = Book { $book } has been withdrawn
loan-too-long = A loan lasts at most { $max_days } days
too-many-loans = You may have at most { $limit } books
fine-owed = Pay the fine for { $overdue ->
    [one] your overdue book
   *[other] your { $overdue } overdue books
} first
too-young = You must be { $age } to borrow alone
too-fast = Wait { $wait } seconds
no-cover = The upload has no cover
unknown-part = The upload must not have the part { $name }
not-png = A cover must be a PNG file
cover-too-large = A cover has at most { $max_bytes } bytes
