SELECT f.*
FROM (VALUES ('Zope.Interface-5.0-py2.py3-none-ANY.whl', NULL),
			 ('triton-2.0.0-1b-cp310-cp310-linux_x86_64.whl', NULL),
			 ('simple-0.1_1-py2-none-any.whl', NULL),
			 ('python-dateutil-2.8.2.tar.gz', NULL),
			 ('cffi-1.0.2-2.tar.gz', NULL),
			 ('cffi-1.0.2-2.tar.gz', 'CFFI'),
			 ('torch-2.0.1%2Bcu118-py3-none-any.whl', NULL),
			 ('a-1%212.tar.zst', NULL),
			 ('pytz-2006.1.tar.bz2', NULL),
			 ('a_b-1.0_r5-py2.7-linux-x86_64.egg', 'a.b')) AS files (file, project),
	 pep440_filename(file, project) AS f;

SELECT pep440_filename('a-1.0.win32.exe');
SELECT pep440_filename('a-1.0-none-any.whl');
SELECT pep440_filename('a-1.0-b-py3-none-any.whl');
SELECT pep440_filename('a-trunk.zip');
SELECT pep440_filename('ab-1.0.zip', 'a');
SELECT pep440_filename(format('a-1-%s-%1$s-%1$s.whl', repeat('x.', 10) || 'x'));
SELECT pep440_filename(repeat('a', 1020) || '-1.zip');
SELECT pep440_filename_try('a.zip') IS NULL AS invalid, pep440_filename(NULL) IS NULL AS absent;
