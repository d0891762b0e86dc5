/** LIKE, SIMILAR TO and the functions on regular expressions. */
package org.patois.postgresql.pattern;
