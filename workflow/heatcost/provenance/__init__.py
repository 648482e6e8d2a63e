"""What results were made from: the manifest, releases, changes and verification."""
