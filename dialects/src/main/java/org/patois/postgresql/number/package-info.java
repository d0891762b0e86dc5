/** PostgreSQL's integers, floats and exact decimals, with their arithmetic and casts. */
package org.patois.postgresql.number;
