-- Each query has one order of rows, and must give what the driver gives.
-- Expressions over columns.
SELECT id / 2, name || id, id::text || '!', overlay(name PLACING '_' FROM 2), trim(LEADING 'p' FROM name), id + '1', price / 7, added + 1 FROM items ORDER BY id;
SELECT CASE WHEN stock <> 0 THEN 60 / stock ELSE '-1' END, name ~* '^p', added + interval '1 microsecond', ARRAY[id, shop], to_jsonb(name) FROM items ORDER BY id;
-- A call that can fail, behind its guard.
SELECT id FROM items WHERE stock <> 0 AND 60 / stock > 10 ORDER BY id;
SELECT id FROM (SELECT id, 60 / stock AS days FROM items WHERE stock > 0) i WHERE days < 20 ORDER BY 1;
SELECT id FROM (SELECT id, stock FROM items WHERE stock > 0) i JOIN shops USING (id) WHERE 60 / stock > 10 ORDER BY 1;
SELECT i.id FROM items i JOIN shops s ON s.id = i.shop AND s.id > 1 WHERE 60 / i.stock > s.id ORDER BY 1;
SELECT i.id, 60 / i.stock FROM items i JOIN shops s ON s.id = i.shop AND s.city = 'Oslo' ORDER BY 1;
SELECT shop, avg(60 / stock) FILTER (WHERE stock > 0) FROM items GROUP BY shop ORDER BY 1;
SELECT id * 2147483647 FROM items ORDER BY 1;
-- Joins.
SELECT * FROM shops FULL JOIN (SELECT shop AS id, name, true AS sold FROM items) i USING (id) ORDER BY 1, 3;
SELECT a.id, b.id FROM items a, items b WHERE round(a.price, a.id) = b.price OR a.weight = b.weight ORDER BY 1, 2;
SELECT a.id, b.id FROM items a LEFT JOIN items b ON a.weight = b.weight AND a.id < b.id ORDER BY 1, 2;
-- Groups.
SELECT (id / 2) * 10, avg(stock), sum(stock), count(name), min(added) FROM items GROUP BY id / 2 HAVING sum(price) > 2 ORDER BY 1 DESC;
SELECT count(*) FROM items GROUP BY round(price, id) ORDER BY round(price, id) NULLS FIRST;
SELECT avg(price), count(*), max(name), sum(stock) FROM items WHERE id > 99;
SELECT array_agg(nullif(id, 2) ORDER BY id DESC), count(DISTINCT price) FROM items;
SELECT string_agg(name, '/') FROM (SELECT name FROM items ORDER BY name DESC) i;
SELECT DISTINCT ON (shop) shop, name FROM items ORDER BY shop, price DESC, id;
-- Order.
SELECT id FROM items ORDER BY name DESC;
SELECT id, rank() OVER (ORDER BY price DESC) FROM items ORDER BY price, id LIMIT 2 + 1 OFFSET 1;
-- Sub-queries.
SELECT id, id IN (SELECT shop FROM items), id NOT IN (SELECT price FROM items WHERE price > 2), (SELECT avg(stock) FROM items), EXISTS (SELECT FROM items WHERE name = 'x') FROM shops ORDER BY 1;
SELECT id, (SELECT count(*) FROM items i WHERE i.shop = s.id) FROM shops s WHERE EXISTS (SELECT FROM items WHERE stock > s.id) ORDER BY 1;
SELECT id, (SELECT name FROM items WHERE shop = s.id ORDER BY price, id LIMIT 1) FROM shops s ORDER BY 1;
SELECT (SELECT name FROM items WHERE shop = 2);
SELECT shop FROM items GROUP BY shop HAVING count(*) > (SELECT min(id) FROM shops) ORDER BY 1;
WITH half AS (SELECT id, id / 2.0 AS h FROM shops) SELECT a.h + b.h FROM half a JOIN half b ON a.h = b.id ORDER BY 1;
-- Sets and lists.
SELECT price FROM items UNION SELECT id / 2.0 FROM shops EXCEPT SELECT '12.250' ORDER BY 1 DESC LIMIT 3 OFFSET 2;
SELECT shop FROM items INTERSECT ALL SELECT id::bigint FROM shops ORDER BY 1;
SELECT a, city FROM (VALUES (1, 'x', 5), (2.5, 'yy', 6)) v(a, b, c) LEFT JOIN shops ON id = a ORDER BY 1;
SELECT s.id, n FROM shops s, generate_series(3, s.id) n ORDER BY 1, 2;
SELECT generate_series(1, 1000000000000) LIMIT 2;
