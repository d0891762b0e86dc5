/** The definitions in a database: tables, views, types, functions and sequences. */
package org.patois.catalog;
