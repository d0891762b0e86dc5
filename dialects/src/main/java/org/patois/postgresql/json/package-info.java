/** PostgreSQL's json and jsonb, without SQL/JSON paths. */
package org.patois.postgresql.json;
