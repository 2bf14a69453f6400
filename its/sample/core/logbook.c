int logbook_init(void)
{
	return 0;
}
