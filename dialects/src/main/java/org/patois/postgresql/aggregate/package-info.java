/** PostgreSQL's aggregate functions. */
package org.patois.postgresql.aggregate;
