int clock_init(void)
{
	return 0;
}
