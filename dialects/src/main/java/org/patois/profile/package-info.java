/** Profiles: the data that says how a dialect reads and behaves, and their JSON files. */
package org.patois.profile;
