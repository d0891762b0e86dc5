-- Each query has one order of rows, and must give what the driver gives.
SELECT ID / 2, Name || id, name GLOB 'p*', name LIKE 'P%', id = '2', +id = '2', typeof(price), "no column" FROM Items ORDER BY id;
SELECT id * 2 AS twice FROM items WHERE twice > 8 AND name ORDER BY 1;
SELECT shop, name, max(stock), avg(id) FROM items GROUP BY shop;
SELECT count(*) FROM items GROUP BY name COLLATE NOCASE ORDER BY name COLLATE NOCASE;
SELECT count(*) FROM (SELECT CASE WHEN id > 2 THEN 1 ELSE 1.0 END AS n FROM items) GROUP BY n;
SELECT * FROM (SELECT city, id FROM shops) JOIN (SELECT stock, id FROM items) USING (id) ORDER BY stock DESC;
SELECT (SELECT name FROM items ORDER BY id DESC LIMIT -1 OFFSET 1), id IN (SELECT '2') FROM shops ORDER BY id;
SELECT id FROM shops UNION SELECT 'a' UNION SELECT NULL UNION SELECT 2.5;
