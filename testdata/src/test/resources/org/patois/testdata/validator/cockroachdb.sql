-- Each query has one order of rows, and must give what the driver gives.
SELECT id / 2, id // 2, 1:::decimal + price, name || 'x', id::string FROM items ORDER BY name;
SELECT shop, avg(stock), sum(id) FROM items GROUP BY shop ORDER BY shop DESC;
