/** SQLite's operators, and its core, mathematical and aggregate functions. */
package org.patois.sqlite.core;
