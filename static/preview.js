// OpenRefine does not escape the `#` of an IRI, so the end of such an id arrives as the fragment.
if (location.hash) {
  location.replace(`${location.pathname}${location.search}%23${location.hash.slice(1)}`);
}
