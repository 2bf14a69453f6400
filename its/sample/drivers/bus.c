int bus_init(void)
{
	return 0;
}
