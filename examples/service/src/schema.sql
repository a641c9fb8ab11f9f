CREATE TABLE books (id INTEGER PRIMARY KEY, title TEXT NOT NULL);
CREATE TABLE users (id INTEGER PRIMARY KEY, token TEXT NOT NULL UNIQUE, language TEXT);
CREATE TABLE orders (
    id INTEGER PRIMARY KEY,
    user_id INTEGER NOT NULL REFERENCES users,
    book_id INTEGER NOT NULL REFERENCES books,
    copies INTEGER NOT NULL,
    email TEXT NOT NULL,
    state TEXT NOT NULL DEFAULT 'pending',
    problem BLOB,
    UNIQUE (user_id, book_id)
);

INSERT INTO books (title) VALUES
    ('Middlemarch'), ('Effi Briest'), ('La Regenta'), ('Germinal'),
    ('Moby-Dick'), ('Woyzeck'), ('Niebla'), ('Candide');
INSERT INTO users (token, language) VALUES ('demo', NULL), ('demo-fr', 'fr');
