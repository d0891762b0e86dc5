/**
 * Tables in memory: typed columns in chunks, in immutable versions. One writer at a time makes the
 * next version, and readers never wait.
 */
package org.patois.storage;
