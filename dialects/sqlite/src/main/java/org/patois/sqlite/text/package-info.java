/** SQLite's functions of text and blobs: slices, patterns, quoting and printf. */
@API(status = API.Status.INTERNAL)
package org.patois.sqlite.text;

import org.apiguardian.api.API;
