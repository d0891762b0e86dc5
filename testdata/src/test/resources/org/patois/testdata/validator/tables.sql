CREATE TABLE shops (id int, city varchar(9));
CREATE TABLE items (id int, shop int, name text, price numeric(6, 2), stock int, weight float8, added date);
INSERT INTO shops VALUES (1, 'Rome'), (2, 'Oslo'), (3, 'Oslo'), (4, NULL);
INSERT INTO items VALUES (1, 1, 'pen', 1.5, 0, -0.0, '2024-02-29'), (2, 2, 'ink', 1.5, 4, 0, '2024-03-01'), (3, 2, '😀', 12.25, 30, 1e300, '2024-03-18'), (4, 3, 'ｚ', NULL, 2, 1e300, NULL), (5, NULL, 'Pen', 3, NULL, 2.5, '2024-03-08'), (6, 1, NULL, 0.1, 5, NULL, '2022-01-08');
