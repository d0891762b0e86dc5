-- Queries whose answers Calcite's defaults would change. Each has one order of rows.
-- A call that can fail, behind its guard.
SELECT id FROM items WHERE stock <> 0 AND 60 / stock > 10 ORDER BY id;
SELECT id, stock = 0 OR 60 / stock > 10 FROM items ORDER BY id;
SELECT id, CASE WHEN stock <> 0 THEN 60 / stock END FROM items ORDER BY id;
SELECT id FROM (SELECT id, 60 / stock AS days FROM items WHERE stock > 0) i WHERE days < 20 ORDER BY 1;
SELECT i.id FROM items i JOIN shops s ON s.id = i.shop AND s.id > 1 WHERE 60 / i.stock > s.id ORDER BY 1;
SELECT i.id, 60 / i.stock FROM items i JOIN shops s ON s.id = i.shop AND s.city = 'Oslo' ORDER BY 1;
SELECT s.id, i.id FROM shops s LEFT JOIN items i ON i.shop = s.id AND i.stock > 0 AND 60 / i.stock > 10 ORDER BY 1, 2;
SELECT shop, sum(60 / stock) FILTER (WHERE stock > 0), avg(60 / stock) FILTER (WHERE stock > 0) FROM items GROUP BY shop ORDER BY 1;
SELECT 60 / (id - 2) FROM items LIMIT 1;
SELECT id FROM items WHERE 60 / stock IS NULL ORDER BY 1;
SELECT id * 2147483647 FROM items ORDER BY 1;
-- Equality and order.
SELECT count(*) FROM items GROUP BY weight ORDER BY weight;
SELECT a.id, b.id FROM items a JOIN items b ON a.weight = b.weight ORDER BY 1, 2;
SELECT a.id, b.id FROM items a FULL JOIN shops b ON a.shop::bigint = b.id ORDER BY 1, 2;
SELECT count(*) FROM items a JOIN items b ON a.shop IS NOT DISTINCT FROM b.shop;
SELECT count(DISTINCT round(2.0, id)), count(DISTINCT shop), count(shop) FROM items;
SELECT id FROM items ORDER BY name DESC, id;
SELECT id FROM items WHERE name IN ('pen', 'ink ', '😀') ORDER BY 1;
SELECT round(price, id) FROM items WHERE price = 1.5 ORDER BY id;
SELECT id, price / 7, id + 1, id + 2 FROM items ORDER BY 2 NULLS FIRST, 1;
SELECT id FROM items WHERE added >= '2024-03-01' AND price < 10.0000000000000000000001 ORDER BY added, id;
SELECT id, added + 1, added + interval '1 month 1 microsecond' FROM items ORDER BY id;
-- Groups and sets.
SELECT avg(price), count(*), min(id), sum(stock), max(name) FROM items WHERE id > 99;
SELECT avg(price), count(*) FROM items WHERE false;
SELECT shop, string_agg(name, '/' ORDER BY id DESC) FROM items GROUP BY shop ORDER BY 1;
SELECT shop, grouping(shop), count(*) FROM items GROUP BY ROLLUP (shop) ORDER BY 2, 1;
SELECT DISTINCT ON (shop) shop, name FROM items ORDER BY shop, price DESC, id;
SELECT shop FROM items INTERSECT SELECT id FROM shops ORDER BY 1;
SELECT shop FROM items EXCEPT ALL SELECT id FROM shops ORDER BY 1;
SELECT price FROM items UNION SELECT id / 2.0 FROM shops ORDER BY 1 DESC LIMIT 3 OFFSET 1;
SELECT id FROM (SELECT id FROM items ORDER BY id LIMIT 3) i ORDER BY id OFFSET 2;
-- Sub-queries.
SELECT id, (SELECT count(*) FROM items i WHERE i.shop = s.id) FROM shops s ORDER BY 1;
SELECT id, CASE WHEN id = 3 THEN (SELECT name FROM items WHERE shop = s.id) END FROM shops s ORDER BY 1;
SELECT id, (SELECT name FROM items WHERE shop = s.id) FROM shops s ORDER BY 1;
SELECT id, CASE WHEN id > 9 THEN (SELECT max(60 / stock) FROM items) END FROM shops ORDER BY 1;
SELECT id, (SELECT name FROM items WHERE shop = s.id ORDER BY price, id LIMIT 1) FROM shops s ORDER BY 1;
SELECT id, id IN (SELECT shop FROM items), id NOT IN (SELECT shop FROM items WHERE false) FROM shops ORDER BY 1;
SELECT id FROM items WHERE shop IN (SELECT id FROM shops WHERE city = 'Oslo') ORDER BY 1;
SELECT id FROM shops s WHERE NOT EXISTS (SELECT 1 / 0 FROM items WHERE shop = s.id) ORDER BY 1;
SELECT id, (SELECT r::text) FROM (SELECT id, round(1.0, id % 2) AS r FROM items OFFSET 0) i ORDER BY 1;
SELECT id, ARRAY(SELECT id FROM items WHERE shop = s.id ORDER BY id DESC) FROM shops s ORDER BY 1;
SELECT s.id, n FROM shops s, generate_series(2, s.id) n ORDER BY 1, 2;
SELECT generate_series(1, 1000000000000) LIMIT 2;
-- Volatile calls, windows and recursion.
SELECT count(*) FROM (SELECT random() a, random() b FROM items) i WHERE a = b;
SELECT count(*) FROM (SELECT random() r FROM items) i, shops WHERE r < 0.5 AND r >= 0.5;
SELECT count(DISTINCT r) FROM shops, (SELECT random() r) i;
SELECT id, rank() OVER (PARTITION BY shop ORDER BY weight DESC), dense_rank() OVER (ORDER BY name) FROM items ORDER BY 1;
SELECT id, avg(price) OVER (ORDER BY shop DESC), count(*) OVER (PARTITION BY weight), string_agg(name, '/') OVER (ORDER BY id ROWS UNBOUNDED PRECEDING) FROM items ORDER BY 1;
SELECT a, rank() OVER (ORDER BY b) FROM (VALUES (1, 9), (2, 8), (3, 7)) v(a, b) ORDER BY a;
SELECT id, sum(price) OVER (ORDER BY shop GROUPS 1 PRECEDING EXCLUDE CURRENT ROW) FROM items ORDER BY 1;
WITH RECURSIVE r(n) AS (VALUES (1) UNION ALL SELECT n + 2 FROM r WHERE n < 4) SELECT name FROM r JOIN items ON id = n ORDER BY id;
-- No table.
SELECT 1, 'a';
SELECT (SELECT 2), n FROM (SELECT 3 AS n ORDER BY 1 LIMIT 1) t;
-- Plans that Calcite finds empty.
SELECT name FROM items WHERE id = 1 AND id = 2;
SELECT count(*), max(name) FROM items WHERE id > 5 AND id < 2;
SELECT s.id, i.name FROM shops s LEFT JOIN (SELECT * FROM items WHERE false) i ON i.shop = s.id ORDER BY 1;
SELECT upper(name) FROM (SELECT * FROM items ORDER BY id LIMIT 0) none;
