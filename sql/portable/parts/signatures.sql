-- The functions for users.
'pep440_sort_key(text)', 'pep440_is_valid(text)', 'pep440_normalize(text)',
'pep440_normalize_name(text)', 'pep440_key_is_prerelease(bytea)',
'pep440_key_matches(bytea, text)', 'pep440_specifier_is_valid(text)',
'pep440_osv_key_ranges(jsonb)'
