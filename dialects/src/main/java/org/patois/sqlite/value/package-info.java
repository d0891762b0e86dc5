/** SQLite's storage classes, and how they convert and compare. */
package org.patois.sqlite.value;
