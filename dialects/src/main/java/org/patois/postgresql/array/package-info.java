/** PostgreSQL's functions and operators on arrays. */
package org.patois.postgresql.array;
