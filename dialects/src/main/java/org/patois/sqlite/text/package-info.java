/** SQLite's functions of text and blobs: slices, patterns, quoting and printf. */
package org.patois.sqlite.text;
