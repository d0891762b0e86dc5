/** What the codecs of CockroachDB's types share. */
package org.patois.cockroachdb.codec;
